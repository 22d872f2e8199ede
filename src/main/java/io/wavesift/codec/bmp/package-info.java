/** BMP files. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.codec.bmp;

import org.jspecify.annotations.NullMarked;
