package io.wavesift.denoise;

import java.util.List;

/**
 * What a denoiser found in a whole picture.
 *
 * @param sigma the noise removed: the RMS over the channels, in sample units
 * @param sigmaSource bands if any channel's noise was estimated so
 */
public record Statistics(double sigma, String sigmaSource, List<SubbandStatistics> subbands) {}
