package org.pimfabric.lab;

/** OF-DPA switches at both ends, and a plain one between them. */
@Ofdpa({"s1", "s3"})
class EdgesOnOfdpaIT extends EdgesIT {}
