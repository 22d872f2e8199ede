package io.wavesift.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Jobs from and to a real NameNode and DataNode, through bin/wavesift. */
class HdfsIT {
    private static MiniDFSCluster hdfs;
    private static StandaloneCluster cluster;

    @BeforeAll
    static void start() throws Exception {
        hdfs = new MiniDFSCluster.Builder(
                        new Configuration(), Release.newFolder("hdfs").toFile())
                .build();
        hdfs.waitActive();
        cluster = StandaloneCluster.start(Release.file("spark"));
    }

    @AfterAll
    static void stop() throws Exception {
        hdfs.shutdown();
        cluster.stop();
    }

    @Test
    void denoisesResumesAndOverwrites() throws Exception {
        String[] first = {"a.jpg", "été 写真/b, [1] 50%.jpg"};
        upload(Samples.pictures(first), first);
        denoise("--master", cluster.url(), StandaloneCluster.SETTINGS);
        downloaded().assertSameAs(Output.ofLocalRun("denoise", Samples.pictures(first)));

        Path all = Samples.pictures(first[0], first[1], "new.png");
        upload(all, "new.png");
        denoise("--resume");
        Output resumed = downloaded();
        resumed.assertSameAs(Output.ofLocalRun("denoise", all));
        assertThat(resumed.runRecord().at("/counts/resumed").asInt()).isEqualTo(2);

        denoise("--overwrite", "--tile-size", 48);
        downloaded().assertSameAs(Output.ofLocalRun("denoise", all, "--tile-size", 48));
    }

    private static void denoise(Object... options) throws Exception {
        Release.wavesift(
                        Release.WORK,
                        Map.of(),
                        "denoise",
                        hdfs.getURI() + "/in",
                        "-o",
                        hdfs.getURI() + "/out",
                        List.of(options))
                .succeeds();
    }

    private static void upload(Path folder, String... names) throws IOException {
        for (String name : names) {
            try (OutputStream out = hdfs.getFileSystem().create(new org.apache.hadoop.fs.Path("/in/" + name))) {
                Files.copy(folder.resolve(name), out);
            }
        }
    }

    private static Output downloaded() throws IOException {
        Path copy = Release.newFolder("download").resolve("out");
        FileUtil.copy(
                hdfs.getFileSystem(), new org.apache.hadoop.fs.Path("/out"), copy.toFile(), false, new Configuration());
        return new Output(copy);
    }
}
