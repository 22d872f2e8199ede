package io.wavesift.job;

import io.wavesift.image.Workspace;
import io.wavesift.storage.Storage;
import io.wavesift.table.Outcome;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** What one task works with: its site, its journal, and buffers that it takes over from an earlier task. */
public final class Desk implements Closeable {

    private final Site site;
    private final Journal journal;
    private final Workspace workspace;

    public Desk(Site site) {
        this.site = site;
        journal = new Journal(site.folder());
        workspace = Workspace.borrow();
    }

    public Site site() {
        return site;
    }

    public Storage storage() {
        return site.storage();
    }

    public Workspace workspace() {
        return workspace;
    }

    /** Records an input's rows, or its failure, as one finished item. */
    public void finish(Input input, Attempt<List<Record>> attempt) throws IOException {
        List<Record> rows = attempt.value();
        record(input.path(), input.stamp(), rows != null ? rows : attempt.failure(input));
        site.finishedItems().add(1L);
    }

    /** Records that an input failed. */
    public void fail(Input input, Attempt<?> attempt) throws IOException {
        finish(input, new Attempt<>(null, attempt.reason(), attempt.message()));
    }

    /** Takes back what earlier generations recorded under a key. */
    public void withdraw(String key) throws IOException {
        journal.add(Outcome.withdrawal(key, site.generation()));
    }

    public void record(String key, String stamp, List<Record> rows) throws IOException {
        journal.add(new Outcome(key, stamp, site.generation(), rows));
    }

    @Override
    public void close() throws IOException {
        workspace.giveBack();
        journal.close();
    }
}
