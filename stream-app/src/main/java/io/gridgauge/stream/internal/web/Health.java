package io.gridgauge.stream.internal.web;

/** The answer to a health probe, with its reason in a line of text. */
public record Health(boolean up, String detail) {}
