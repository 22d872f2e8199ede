/** Cuts pictures and clips into tiles. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.tile;

import org.jspecify.annotations.NullMarked;
