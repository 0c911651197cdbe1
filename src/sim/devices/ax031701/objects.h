/* Where the AX031701 keeps its settings and results, and how they become those of the blocks. */
#pragma once

#include "blocks/controller.h"
#include "sim/memory.h"

/* The input's objects are arrays, of which it is the first entry. */
#define AX_INPUT 1
/* The second entry of AX_FIELD_VALUE. */
#define AX_FREQUENCY 2
/* The first entry of AX_TABLE_RESPONSES. */
#define AX_AXIS 1

enum {
    AX_FIRMWARE_BUILD = 0x1020,
    AX_PULL = 0x2020,
    AX_DEBOUNCE = 0x2021,
    AX_RESET_COUNT = 0x2040,
    AX_TIME_WINDOW = 0x2041,
    AX_PULSE_WINDOW = 0x2042,
    AX_RANGE = 0x2100,
    AX_PULSES_PER_REVOLUTION = 0x2101,
    AX_FIELD_DECIMALS = 0x2102,
    AX_FAULT_DETECTION = 0x2110,
    AX_HYSTERESIS = 0x2111,
    AX_FAULT_DELAY = 0x2112,
    AX_RECEIVED = 0x2500,
    AX_RECEIVED_LOW = 0x2520,
    AX_RECEIVED_HIGH = 0x2522,
    AX_LOGIC_ENABLE = 0x4000,
    AX_LOGIC_SELECTED = 0x4010,
    AX_LOGIC_OUTPUT = 0x4020,
    AX_CONSTANTS = 0x5010,
    AX_SUPPLY = 0x5020,
    AX_TEMPERATURE = 0x5030,
    AX_START_OPERATIONAL = 0x5555,
    AX_DIGITAL_STATE = 0x6020,
    AX_POLARITY = 0x6030,
    AX_SENSOR_TYPE = 0x6110,
    AX_MODE = 0x6112,
    AX_PROCESS_DECIMALS = 0x6132,
    AX_FILTER_TYPE = 0x61A0,
    AX_FILTER_CONSTANT = 0x61A1,
    AX_FIELD_VALUE = 0x7100,
    AX_FIELD_1 = 0x7120,
    AX_PROCESS_1 = 0x7121,
    AX_FIELD_2 = 0x7122,
    AX_PROCESS_2 = 0x7123,
    AX_PROCESS_VALUE = 0x7130,
    AX_SPAN_START = 0x7148,
    AX_SPAN_END = 0x7149,
};

/* Tables and logic blocks are numbered from 1. */
#define AX_TABLE(number) (0x3000 + 0x10 * (number))
#define AX_LOGIC(number) (0x4000 + 0x100 * (number))

/* Added to AX_TABLE(). */
typedef enum {
    AX_TABLE_SOURCE,
    AX_TABLE_SOURCE_NUMBER,
    AX_TABLE_X_DECIMALS,
    AX_TABLE_Y_DECIMALS,
    AX_TABLE_RESPONSES,
    AX_TABLE_X,
    AX_TABLE_Y,
    AX_TABLE_OUTPUT,
} NtAxTablePart;

/* Added to AX_LOGIC(). Functions and conditions are numbered from 1. */
#define AX_LOGIC_TABLES 0x01
#define AX_LOGIC_COMBINATIONS 0x02
#define AX_CONDITION(function, condition) (0x10 * (function) + (condition))

/* The entries of a condition. */
enum {
    AX_LEFT_SOURCE = 1,
    AX_LEFT_NUMBER,
    AX_RIGHT_SOURCE,
    AX_RIGHT_NUMBER,
    AX_COMPARISON,
};

/* The number of the block that an object belongs to, or 0. */
guint nt_ax_find_table(guint16 index);
guint nt_ax_find_logic(guint16 index);

/* These return FALSE for a value that the manual does not list. */
gboolean nt_ax_decode_sensor_type(gint64 value, NtSensorType *type);
gboolean nt_ax_decode_mode(gint64 value, NtInputMode *mode);
gboolean nt_ax_decode_source(gint64 value, NtSourceKind *kind);

/* The 16 bits of a field or process value, with or without sign as the sensor has it. */
gint32 nt_ax_decode_field(const NtSensor *sensor, gint64 value);

/* Reads the settings of all blocks, or of the one that an object belongs to. */
void nt_ax_load_all(const NtSimMemory *memory, NtBlocks *blocks);
void nt_ax_load(const NtSimMemory *memory, NtBlocks *blocks, guint16 index);
/* Writes the results into the read-only objects. */
void nt_ax_publish(NtSimMemory *memory, const NtBlocks *blocks);
