/** Files on any Hadoop file system: names, listing, reading, and writes that appear whole or not at all. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.storage;

import org.jspecify.annotations.NullMarked;
