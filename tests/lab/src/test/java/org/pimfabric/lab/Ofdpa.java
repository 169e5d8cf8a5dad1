package org.pimfabric.lab;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Puts the switches of these names under ONOS's driver ofdpa-ovs, in every scenario of a class. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@interface Ofdpa {
    String[] value();
}
