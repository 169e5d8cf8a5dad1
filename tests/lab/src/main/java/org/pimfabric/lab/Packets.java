package org.pimfabric.lab;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Consecutive packets of a stream, all of which have been sent. */
public record Packets(DataStream stream, int first, int count) {
    public List<Integer> numbers() {
        return IntStream.range(first, first + count).boxed().toList();
    }

    /** The numbers of those that the frames carry natively, in order and with any repeats. */
    public List<Integer> nativeIn(List<Frame> frames) {
        return numbersIn(frames, Frame::stamp);
    }

    /** The numbers of those that the frames carry inside Registers. */
    public List<Integer> registeredIn(List<Frame> frames) {
        return numbersIn(frames, Frame::registeredStamp);
    }

    /** The numbers of those that the frames carry in either form. */
    public Set<Integer> offeredIn(List<Frame> frames) {
        Set<Integer> numbers = new TreeSet<>(nativeIn(frames));
        numbers.addAll(registeredIn(frames));
        return numbers;
    }

    private List<Integer> numbersIn(List<Frame> frames, Function<Frame, Optional<Stamp>> stamp) {
        return frames.stream()
                .flatMap(frame -> stamp.apply(frame).stream())
                .filter(this::include)
                .map(Stamp::number)
                .toList();
    }

    private boolean include(Stamp stamp) {
        return stamp.stream() == stream.id() && stamp.number() >= first && stamp.number() < first + count;
    }

    List<Frame> among(List<Frame> frames) {
        return frames.stream()
                .filter(frame -> frame.stamp().filter(this::include).isPresent())
                .toList();
    }
}
