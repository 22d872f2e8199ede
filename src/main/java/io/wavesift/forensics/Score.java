package io.wavesift.forensics;

import org.apache.commons.numbers.gamma.Erfc;

/**
 * How well a query fits a fingerprint, at the best of the alignments tried.
 *
 * @param pce the signed squared peak of their correlation, over its mean square away from the peak
 * @param rotation the clockwise turn in degrees that brings the picture to the sensor's orientation
 * @param shiftX where the turned picture's top left corner lies on the sensor
 * @param tries the number of alignments tried
 */
public record Score(double pce, double ncc, int rotation, int shiftX, int shiftY, long tries) {
    /** The chance that an unrelated pair scores as high in some try, if each try's signed root is standard normal. */
    public double pValue() {
        double once = Erfc.value(Math.signum(pce) * Math.sqrt(Math.abs(pce) / 2)) / 2;
        return -Math.expm1(tries * Math.log1p(-once));
    }

    /** The better of two searches, with the tries of both. */
    Score or(Score other) {
        Score best = other.pce > pce ? other : this;
        return new Score(best.pce, best.ncc, best.rotation, best.shiftX, best.shiftY, tries + other.tries);
    }
}
