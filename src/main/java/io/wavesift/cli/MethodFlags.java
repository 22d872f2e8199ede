package io.wavesift.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options of the methods. Each method has its own defaults, and refuses those that it has no use for. */
final class MethodFlags {
    private final Map<String, String> given = new LinkedHashMap<>();

    Map<String, String> given() {
        return given;
    }

    @Option(names = "--transform", paramLabel = "NAME", order = 40, description = "dwt, undecimated or dualtree.")
    void transform(String value) {
        given.put("transform", value);
    }

    @Option(
            names = "--wavelet",
            paramLabel = "NAME",
            order = 41,
            description = "haar, dbN, symN, coifN or biorN.M, as in PyWavelets.")
    void wavelet(String value) {
        given.put("wavelet", value);
    }

    @Option(names = "--levels", paramLabel = "N", order = 42, description = "Depth of the transform.")
    void levels(String value) {
        given.put("levels", value);
    }

    @Option(names = "--window", paramLabel = "N", order = 43, description = "Side of the local window; odd.")
    void window(String value) {
        given.put("window", value);
    }

    @Option(names = "--boundary", paramLabel = "NAME", order = 44, description = "symmetric or periodic.")
    void boundary(String value) {
        given.put("boundary", value);
    }

    @Option(names = "--prior", paramLabel = "NAME", order = 45, description = "lawmap: nonzero, all, std or spread.")
    void prior(String value) {
        given.put("prior", value);
    }

    @Option(
            names = "--cutoff",
            paramLabel = "N",
            order = 46,
            description = "hard, soft, interscale: the threshold, in sigmas.")
    void cutoff(String value) {
        given.put("cutoff", value);
    }

    @Option(names = "--context", paramLabel = "on|off", order = 47, description = "interscale: context modelling.")
    void context(String value) {
        given.put("context", value);
    }

    @Option(names = "--thresholding", paramLabel = "NAME", order = 48, description = "visushrink: soft or hard.")
    void thresholding(String value) {
        given.put("thresholding", value);
    }

    @Option(
            names = "--hybrid-n",
            paramLabel = "N",
            order = 49,
            description = "hybrid: its threshold is scaled by N/(N+1).")
    void hybridN(String value) {
        given.put("hybrid-n", value);
    }
}
