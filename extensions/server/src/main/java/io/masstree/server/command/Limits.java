package io.masstree.server.command;

import java.time.Duration;

/** What clients are allowed. The builder of the server's options explains each. */
public record Limits(
    int connections, long requestBytes, long replyBytes, long clientMemory, Duration timeout) {}
