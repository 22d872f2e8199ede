/** PNG files. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.codec.png;

import org.jspecify.annotations.NullMarked;
