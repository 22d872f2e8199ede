package io.wavesift.wavelet;

/**
 * What a computation on a tile asks of the transform, from which the tile's margins are derived.
 *
 * @param reach how many neighbours on each side of a coefficient are read
 * @param rebuilds whether the tile's pixels are rebuilt, or its coefficients only measured
 */
public record Demand(int reach, Relatives relatives, boolean rebuilds) {
    /** The other coefficients that are read beside a subband's own. */
    public enum Relatives {
        NONE,
        /** The same orientation one level coarser. */
        PARENT,
        /** The low-pass band of the same level. */
        LOWPASS
    }
}
