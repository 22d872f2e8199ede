/** One job for each command. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.command;

import org.jspecify.annotations.NullMarked;
