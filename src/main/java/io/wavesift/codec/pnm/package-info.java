/** PBM, PGM and PPM files. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.codec.pnm;

import org.jspecify.annotations.NullMarked;
