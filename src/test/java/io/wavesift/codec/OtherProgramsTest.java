package io.wavesift.codec;


import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Files that other programs write are read, and files written here are read by other programs. */
class OtherProgramsTest {
    @TestFactory
    List<DynamicTest> theirFilesDecodeToWhatTheySaved(@TempDir Path folder) throws Exception {
        PythonScripts.run("variants.py", folder);
        return ReferenceCases.in(folder);
    }
}
