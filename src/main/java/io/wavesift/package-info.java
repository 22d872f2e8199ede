/** Wavesift's Java API. The classes in this package keep working in every later release; all others are internal. */
@NullMarked
package io.wavesift;

import org.jspecify.annotations.NullMarked;
