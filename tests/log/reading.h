/* Reads a recording into text that is easy to compare. */
#pragma once

#include "core/log/reader.h"

typedef struct {
    NtLogReader *reader; /* NULL if the file was refused */
    /* A line a frame, as in a candump log but with the channel's own name: "1.500000 2 181#01". */
    char *frames;
    char *warnings; /* a line each */
    char *error;    /* or "" */
} NtTestReading;

NtTestReading nt_test_read_log(const char *path, const char *channel);
/* Writes the bytes to a file first. `size` is -1 for a string. */
NtTestReading nt_test_read_log_data(const void *data, gssize size);

void nt_test_reading_clear(NtTestReading *reading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtTestReading, nt_test_reading_clear)
