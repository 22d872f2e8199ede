/** The command line: flags, saved jobs, Spark's start, and what the terminal shows. Internal: not part of the Java API. */
@NullMarked
package io.wavesift.cli;

import org.jspecify.annotations.NullMarked;
