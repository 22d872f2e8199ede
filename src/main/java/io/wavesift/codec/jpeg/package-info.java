/** JPEG files. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.codec.jpeg;

import org.jspecify.annotations.NullMarked;
