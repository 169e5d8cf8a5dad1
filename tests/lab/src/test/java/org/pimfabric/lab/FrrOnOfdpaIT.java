package org.pimfabric.lab;

/** Every switch is OF-DPA's. */
@Ofdpa({"s1", "s2", "s3", "s4"})
class FrrOnOfdpaIT extends FrrIT {}
