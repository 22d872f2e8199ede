/** Small statistics that tiles measure and merge. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.stats;

import org.jspecify.annotations.NullMarked;
