/** WebP files. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.codec.webp;

import org.jspecify.annotations.NullMarked;
