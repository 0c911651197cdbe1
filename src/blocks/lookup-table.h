/* A curve of up to eleven points, over the value of a source or over the time since it came on. */
#pragma once

#include "blocks/source.h"

#define NT_TABLE_POINTS 11

typedef enum {
    NT_AXIS_DATA,
    NT_AXIS_TIME,
} NtTableAxis;

/* How the curve reaches a point from the one before. */
typedef enum {
    NT_RESPONSE_IGNORE, /* this point and all after it */
    NT_RESPONSE_RAMP,
    NT_RESPONSE_JUMP,
} NtResponse;

/* What X means in a time table. The first point is always at 0 ms. */
typedef enum {
    NT_TIME_SINCE_PREVIOUS,
    NT_TIME_SINCE_START,
} NtTimeBase;

typedef struct {
    NtSource source;
    NtTableAxis axis;
    NtTimeBase time_base;
    uint8_t x_decimals; /* the resolution at which supply and temperature are read */
    uint8_t y_decimals;
    NtResponse response[NT_TABLE_POINTS]; /* the first is not used */
    int32_t x[NT_TABLE_POINTS];
    int16_t y[NT_TABLE_POINTS];
} NtTableConfig;

/* Starts as zeros. */
typedef struct {
    NtReadingStatus status;
    int16_t output;
    int32_t x;           /* the source's value as the table read it */
    uint32_t elapsed_ms; /* since a time table's source came on */
    bool on;             /* a time table's source is on */
} NtTableState;

/* The points before the first ignored one: from 1 to 11. */
unsigned nt_table_used_points(const NtTableConfig *table);
/* The output of a data table. */
int16_t nt_table_value_at(const NtTableConfig *table, int32_t x);
/* The output of a time table whose source has been on for so long. */
int16_t nt_table_value_after(const NtTableConfig *table, uint32_t elapsed_ms);
/* When a time table reaches a point (from 0), in ms since its source came on. */
uint32_t nt_table_point_time(const NtTableConfig *table, unsigned point);
/* The scaling values of the output: 0 and 100 at the table's decimals if every Y lies within them,
 * else the least and the greatest Y. Ignored points count. */
NtRange nt_table_range(const NtTableConfig *table);

/* Advances by 1 ms. Only a time table reads `source_range`, to tell on from off. */
void nt_table_step(const NtTableConfig *table, NtTableState *state, NtReading source,
                   NtRange source_range);
