/**
 * What the HTTP API knows of one feeder, all of it read back from the topics: its condition, history, findings,
 * rejections and events. The records here are the API's answers, which {@code openapi.json} describes.
 */
package io.gridgauge.stream.internal.web.feeder;
