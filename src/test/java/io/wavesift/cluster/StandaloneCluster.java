package io.wavesift.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Master and two Workers, run by deploy/standalone.sh. */
record StandaloneCluster(Path state, Path sparkHome) {
    /** Strict Kryo, and no task before both executors are there. */
    static final List<String> SETTINGS = settings(
            "spark.kryo.registrationRequired=true",
            "spark.cores.max=2",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.scheduler.maxRegisteredResourcesWaitingTime=5min",
            "spark.executor.defaultJavaOptions=" + Program.QUICK_JVM);

    static StandaloneCluster start(Path sparkHome) throws IOException, InterruptedException {
        StandaloneCluster cluster = new StandaloneCluster(Release.newFolder("cluster"), sparkHome);
        cluster.script("start").succeeds();
        return cluster;
    }

    static List<String> settings(String... pairs) {
        return Stream.of(pairs).flatMap(pair -> Stream.of("--conf", pair)).toList();
    }

    String url() throws IOException {
        return Files.readString(state.resolve("url")).strip();
    }

    Program submit(List<String> sparkOptions, Object... command) throws IOException, InterruptedException {
        return script("submit", SETTINGS, sparkOptions, "--", List.of(command));
    }

    /** The executors and drivers that the Workers are running. */
    List<ProcessHandle> children() throws IOException {
        List<ProcessHandle> children = new ArrayList<>();
        for (String worker : List.of("worker-1", "worker-2")) {
            daemon(worker).children().forEach(children::add);
        }
        return children;
    }

    void stop() throws IOException, InterruptedException {
        script("stop").succeeds();
    }

    private ProcessHandle daemon(String name) throws IOException {
        return ProcessHandle.of(Long.parseLong(
                        Files.readString(state.resolve(name + ".pid")).strip()))
                .orElseThrow();
    }

    private Program script(Object... arguments) throws IOException, InterruptedException {
        Map<String, String> environment = Map.of(
                "WAVESIFT_CLUSTER", state.toString(),
                "WAVESIFT_MASTER_PORT", "0",
                "WAVESIFT_SPARK_HOME", sparkHome.toString(),
                "SPARK_LOCAL_DIRS", state.toString());
        return Program.start(state, environment, Release.file("deploy/standalone.sh"), List.of(arguments));
    }
}
