/** What storage and the formats share: a file's bytes, and the refusal of a bad one. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.io;

import org.jspecify.annotations.NullMarked;
