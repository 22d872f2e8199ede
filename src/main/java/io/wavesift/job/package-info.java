/** The skeleton that every command shares: list, plan, distribute, record progress, and publish the tables. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.job;

import org.jspecify.annotations.NullMarked;
