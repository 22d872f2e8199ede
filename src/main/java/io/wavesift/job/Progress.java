package io.wavesift.job;

/**
 * How far a run has come.
 *
 * @param done inputs finished, times their methods and noise levels if there are several
 */
public record Progress(long done, long total, long pixels, double seconds) {}
