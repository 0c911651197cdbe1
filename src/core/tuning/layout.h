/* Which objects of a device form its function blocks, and how it numbers their options, as its
 * profile states them (docs/profile-blocks.md). Immutable, counted by reference, and safe to share
 * between threads.
 *
 * A block is named by an NtSource, so blocks are numbered from 1. An address is 0 where the device
 * lacks that object. A block is bound only if the dictionary has the objects that it needs.
 */
#pragma once

#include "blocks/controller.h"
#include "core/dictionary/datasheet.h"

typedef struct NtLayout NtLayout;

/* The objects of an input, settings first and in the order in which an editor shows them. */
typedef enum {
    NT_INPUT_MODE,
    NT_INPUT_SENSOR_TYPE,
    NT_INPUT_RANGE,
    NT_INPUT_PULSES_PER_REVOLUTION,
    NT_INPUT_PULL,
    NT_INPUT_POLARITY,
    NT_INPUT_DEBOUNCE,
    NT_INPUT_EDGE_FILTER,
    NT_INPUT_FREQUENCY_OVERFLOW,
    NT_INPUT_RESET_COUNT,
    NT_INPUT_TIME_WINDOW,
    NT_INPUT_PULSE_WINDOW,
    NT_INPUT_MAINS_FILTER,
    NT_INPUT_FILTER_TYPE,
    NT_INPUT_FILTER_CONSTANT,
    NT_INPUT_FIELD_1,
    NT_INPUT_PROCESS_1,
    NT_INPUT_FIELD_2,
    NT_INPUT_PROCESS_2,
    NT_INPUT_FACTOR,
    NT_INPUT_OFFSET,
    NT_INPUT_PROCESS_UNIT,
    NT_INPUT_PROCESS_DECIMALS,
    NT_INPUT_FAULT_ENABLE,
    NT_INPUT_SPAN_START,
    NT_INPUT_SPAN_END,
    NT_INPUT_HYSTERESIS,
    NT_INPUT_FAULT_DELAY,
    /* What the device reports. */
    NT_INPUT_FIELD_DECIMALS,
    NT_INPUT_FIELD_VALUE,
    NT_INPUT_PROCESS_VALUE,
    NT_INPUT_STATE,
    NT_INPUT_FREQUENCY,
    NT_INPUT_STATUS,
    /* Commands: the process value that the present reading stands for, first one, then the other.
     */
    NT_INPUT_CALIBRATE_1,
    NT_INPUT_CALIBRATE_2,
    NT_INPUT_N_PARTS,
} NtInputPart;

typedef struct {
    NtAddress parts[NT_INPUT_N_PARTS];
    gboolean universal;    /* it computes as blocks/input.h does; only the first input can */
    gint64 field_range[2]; /* what it measures, in its unit; both 0 where that is not stated */
    int factor_decimals;   /* the factor takes the field value with so many; -1 for the raw one */
} NtInputLayout;

typedef struct {
    NtAddress value;
    NtAddress decimals;
    NtAddress low;
    NtAddress high;
} NtReceivedLayout;

/* The two objects that choose a source. */
typedef struct {
    NtAddress kind;
    NtAddress number;
} NtSelector;

typedef struct {
    NtSelector source;
    NtAddress axis;
    NtAddress x_decimals;
    NtAddress y_decimals;
    NtAddress response[NT_TABLE_POINTS]; /* the first is always 0 */
    NtAddress x[NT_TABLE_POINTS];
    NtAddress y[NT_TABLE_POINTS];
    NtAddress output;
    guint n_points;
    NtTimeBase time_base;
    gboolean time_base_assumed;
} NtTableLayout;

typedef struct {
    NtSelector left;
    NtSelector right;
    NtAddress comparison;
} NtConditionLayout;

typedef struct {
    NtAddress table;
    NtAddress combination;
    NtConditionLayout conditions[NT_LOGIC_CONDITIONS];
} NtFunctionLayout;

typedef struct {
    NtAddress enable;
    NtAddress selected_table;
    NtAddress output;
    NtFunctionLayout functions[NT_LOGIC_FUNCTIONS];
} NtLogicLayout;

/* Fails where the profile's block sections cannot be read. Without any, there are no blocks. */
NtLayout *nt_layout_new(NtDatasheet *datasheet, GError **error);
NtLayout *nt_layout_ref(NtLayout *self);
void nt_layout_unref(NtLayout *self);

/* Borrowed. */
NtDatasheet *nt_layout_get_datasheet(const NtLayout *self);

guint nt_layout_count(const NtLayout *self, NtSourceKind kind);
/* Borrowed; NULL where there is no block of that number. */
const NtInputLayout *nt_layout_get_input(const NtLayout *self, guint number);
const NtReceivedLayout *nt_layout_get_received(const NtLayout *self, guint number);
const NtTableLayout *nt_layout_get_table(const NtLayout *self, guint number);
const NtLogicLayout *nt_layout_get_logic(const NtLayout *self, guint number);
/* The object that holds a source's value, a constant's too; 0 where there is no such source. */
NtAddress nt_layout_get_value_address(const NtLayout *self, NtSource source);
/* The block that an object belongs to; of kind NT_SOURCE_NONE if there is none. */
NtSource nt_layout_find_block(const NtLayout *self, NtAddress address);

/* The device's numbers for the values of these enumerations. */
typedef enum {
    NT_CODES_SOURCE,      /* NtSourceKind */
    NT_CODES_AXIS,        /* NtTableAxis */
    NT_CODES_RESPONSE,    /* NtResponse */
    NT_CODES_OPERATOR,    /* NtOperator */
    NT_CODES_COMBINATION, /* NtCombination */
    NT_CODES_MODE,        /* NtInputMode */
    NT_CODES_SENSOR,      /* NtSensorType */
    NT_CODES_PULL,        /* NtPull */
    NT_CODES_POLARITY,    /* NtPolarity */
    NT_CODES_FILTER,      /* NtFilterType */
    NT_N_CODE_SETS,
} NtCodeSet;

/* Both give -1 where the device has no such option. */
gint64 nt_layout_encode(const NtLayout *self, NtCodeSet set, int option);
int nt_layout_decode(const NtLayout *self, NtCodeSet set, gint64 code);
/* Whether the device's manual does not give that option's number. */
gboolean nt_layout_is_assumed(const NtLayout *self, NtCodeSet set, int option);

/* Sources. */

/* Every NtSource that a selector can choose, beginning with none. */
GArray *nt_layout_list_sources(const NtLayout *self);
/* "Input 1", "Table 2", "Not used". */
char *nt_source_name(NtSource source);
/* What a selector chooses now. It may name a block that does not exist. */
NtSource nt_layout_read_selector(const NtLayout *self, NtSelector selector,
                                 const NtValueSource *values);

typedef struct {
    NtAddress address; /* of its value */
    NtQuantity quantity;
    guint8 decimals; /* what the X decimals of a table that reads it should be */
    gboolean has_range;
    NtRange range;        /* its scaling values, raw */
    gboolean is_editable; /* a constant that can be written */
    gboolean assumed;     /* its kind's number is not from the manual */
} NtSourceInfo;

/* Returns FALSE, with a raw quantity, where there is no such source. */
gboolean nt_layout_describe_source(const NtLayout *self, NtSource source,
                                   const NtValueSource *values, NtSourceInfo *info);

/* X is in milliseconds for a time table, else in its source's units. A constant in a condition is
 * in the units of the source that it is compared with. */
NtQuantity nt_layout_get_x_quantity(const NtLayout *self, guint table, const NtValueSource *values);
NtQuantity nt_layout_get_y_quantity(const NtLayout *self, guint table, const NtValueSource *values);

/* Whether an input has this object, and it has an effect with the present type, mode and filter. */
gboolean nt_layout_input_applies(const NtLayout *self, guint input, NtInputPart part,
                                 const NtValueSource *values);

/* Values. */

/* An entry's raw number, with the signedness that the profile gives it; 0 where it is unknown. */
double nt_layout_read_number(const NtLayout *self, NtAddress address, const NtValueSource *values);

/* Every setting (NtAddress) that nt_layout_load() reads, in dictionary order. */
GArray *nt_layout_list_settings(const NtLayout *self);
/* Blocks that the device lacks are switched off. Returns FALSE where a value was not known. */
gboolean nt_layout_load(const NtLayout *self, const NtValueSource *values, NtBlocksConfig *config);
/* The same for one table. Points that the device lacks are ignored copies of its last. */
gboolean nt_layout_load_table(const NtLayout *self, guint number, const NtValueSource *values,
                              NtTableConfig *table);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtLayout, nt_layout_unref)
