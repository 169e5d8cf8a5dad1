package org.pimfabric.lab;

/** The streams enter by an OF-DPA switch or a plain one, and leave by a plain one. */
@Ofdpa({"s1", "s4"})
class StreamStartOnOfdpaIT extends StreamStartIT {}
