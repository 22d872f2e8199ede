/** Denoising on executors: a picture or one plane of a clip, whole or in tiles. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.sheet;

import org.jspecify.annotations.NullMarked;
