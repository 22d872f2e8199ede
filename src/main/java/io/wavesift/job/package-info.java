/** Holds one class, whose name is in users' Spark settings and compiled programs. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.job;

import org.jspecify.annotations.NullMarked;
