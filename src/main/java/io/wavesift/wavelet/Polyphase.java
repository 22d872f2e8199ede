package io.wavesift.wavelet;

import io.wavesift.image.Span;
import io.wavesift.kernel.RowKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A bank of filters along one axis, in the one form that serves every transform here. A port is the signal, or the
 * low (0) or the high (1) band. Step m computes, for each output port and phase,
 *
 * <pre>out[port][outStride · m + phase] = Σ weight · in[inPort][inStride · m + offset]</pre>
 */
final class Polyphase {
    /** One product of that sum. */
    record Term(int port, int phase, int inPort, int offset, double weight) {}

    /** One output of a step, with its weights for the inputs of its {@link Group}. */
    record Output(int port, int phase, float[] taps) {}

    /** One, two or four outputs that read the same inputs. {@code woven} has all their taps, input by input. */
    record Group(int[] inPorts, int[] offsets, List<Output> outputs, float[] woven) {
        /** {@code rows} is room for the outputs' rows. */
        void run(float[][] sources, int[] sourceOffsets, float[][][] targets, float[][] rows, int at, int count) {
            for (int j = 0; j < outputs.size(); j++) {
                rows[j] = targets[outputs.get(j).port][outputs.get(j).phase];
            }
            switch (outputs.size()) {
                case 1 -> RowKernels.BEST.combine(sources, sourceOffsets, woven, rows[0], at, count);
                case 2 ->
                    RowKernels.BEST.combineTwice(
                            sources,
                            sourceOffsets,
                            outputs.get(0).taps,
                            outputs.get(1).taps,
                            rows[0],
                            rows[1],
                            at,
                            count);
                default -> RowKernels.BEST.combineFour(sources, sourceOffsets, woven, rows, at, count);
            }
        }
    }

    static final int LARGEST_GROUP = 4;

    final int inStride;
    final int outStride;
    final int minOffset;
    final int maxOffset;
    final List<Term> terms;
    final List<Group> groups = new ArrayList<>();

    Polyphase(int inStride, int outStride, List<Term> allTerms) {
        this.inStride = inStride;
        this.outStride = outStride;
        terms = allTerms.stream().filter(term -> term.weight != 0).toList();
        minOffset = terms.stream().mapToInt(Term::offset).min().orElseThrow();
        maxOffset = terms.stream().mapToInt(Term::offset).max().orElseThrow();
        List<List<Term>> sums = new ArrayList<>(terms.stream()
                .collect(Collectors.groupingBy(
                        term -> term.port * outStride + term.phase, TreeMap::new, Collectors.toList()))
                .values());
        while (!sums.isEmpty()) {
            List<Term> first = sums.remove(0);
            List<List<Term>> members = new ArrayList<>(List.of(first));
            sums.stream()
                    .filter(other -> sharedInputs(first, other) > 0)
                    .sorted(Comparator.comparingInt(other -> -sharedInputs(first, other)))
                    .limit(LARGEST_GROUP - 1)
                    .forEach(members::add);
            // Four outputs pay only if the zero taps that fill up their inputs are few.
            boolean allFour = members.size() == LARGEST_GROUP
                    && group(members).woven.length
                            <= 1.5 * members.stream().mapToInt(List::size).sum();
            List<List<Term>> chosen = members.subList(0, allFour ? LARGEST_GROUP : Math.min(members.size(), 2));
            sums.removeAll(chosen);
            groups.add(group(chosen));
        }
    }

    /** The terms of {@code out[port][phase] = Σ taps[k] · in[shift − spacing · k]}. */
    static List<Term> convolution(int port, int phase, double[] taps, int shift, int spacing) {
        return IntStream.range(0, taps.length)
                .mapToObj(k -> new Term(port, phase, 0, shift - spacing * k, taps[k]))
                .toList();
    }

    /** The bank with the same weights and the data flowing backwards, times {@code scale}. */
    Polyphase transposed(double scale) {
        return new Polyphase(
                outStride,
                inStride,
                terms.stream()
                        .map(term -> new Term(
                                term.inPort,
                                Math.floorMod(term.offset, inStride),
                                term.port,
                                term.phase - outStride * Math.floorDiv(term.offset, inStride),
                                scale * term.weight))
                        .toList());
    }

    /** The same bank taking two steps at once, so that neighbouring outputs share the loads of their inputs. */
    Polyphase doubled() {
        List<Term> both = new ArrayList<>(terms);
        terms.forEach(term -> both.add(
                new Term(term.port, term.phase + outStride, term.inPort, term.offset + inStride, term.weight)));
        return new Polyphase(2 * inStride, 2 * outStride, both);
    }

    /** The first step that gives a position of a span that does not wrap. */
    int firstStep(Span piece) {
        return piece.start() / outStride;
    }

    /** One past the last such step. */
    int endStep(Span piece) {
        return (piece.end() + outStride - 1) / outStride;
    }

    /** The inputs from which the given outputs are computed. */
    Span inputsOf(Span outputs, Extension input) {
        Span inputs = new Span(0, 0, input.length());
        for (Span piece : outputs.length() == 0 ? List.<Span>of() : outputs.pieces()) {
            int from = inStride * firstStep(piece) + minOffset;
            int to = inStride * (endStep(piece) - 1) + maxOffset + 1;
            inputs = inputs.hull(input.cover(from, to), input.periodic());
        }
        return inputs;
    }

    private static int inputKey(Term term) {
        return 2 * term.offset + term.inPort;
    }

    private static int sharedInputs(List<Term> one, List<Term> other) {
        Set<Integer> keys = one.stream().map(Polyphase::inputKey).collect(Collectors.toSet());
        return (int)
                other.stream().filter(term -> keys.contains(inputKey(term))).count();
    }

    private static Group group(List<List<Term>> sums) {
        int[] keys = sums.stream()
                .flatMap(List::stream)
                .mapToInt(Polyphase::inputKey)
                .distinct()
                .sorted()
                .toArray();
        List<Output> outputs = new ArrayList<>();
        for (List<Term> sum : sums) {
            float[] taps = new float[keys.length];
            sum.forEach(term -> taps[Arrays.binarySearch(keys, inputKey(term))] = (float) term.weight);
            outputs.add(new Output(sum.get(0).port, sum.get(0).phase, taps));
        }
        float[] woven = new float[keys.length * outputs.size()];
        for (int i = 0; i < woven.length; i++) {
            woven[i] = outputs.get(i % outputs.size()).taps[i / outputs.size()];
        }
        return new Group(
                Arrays.stream(keys).map(key -> key & 1).toArray(),
                Arrays.stream(keys).map(key -> key >> 1).toArray(),
                outputs,
                woven);
    }
}
