/* Something that can be plotted: one object of one node, its description and its history.
 *
 * Samples go straight into the history and announce nothing. A setter that changes the description
 * emits "notify" for its property: "label", "quantity", "shape", "origin", "value-names" or
 * "assumed".
 */
#pragma once

#include "core/base/address.h"
#include "core/dictionary/quantity.h"
#include "core/signal/history.h"

#include <glib-object.h>

typedef enum {
    NT_SIGNAL_SHAPE_LINE,    /* sampled: straight from one sample to the next */
    NT_SIGNAL_SHAPE_STEPS,   /* sent on change: holds its value until the next sample */
    NT_SIGNAL_SHAPE_DIGITAL, /* steps between off (zero) and on */
} NtSignalShape;

typedef enum {
    NT_SIGNAL_ORIGIN_PDO,
    NT_SIGNAL_ORIGIN_POLLED,
    NT_SIGNAL_ORIGIN_PREVIEW, /* computed here, not sent by the device */
} NtSignalOrigin;

#define NT_TYPE_SIGNAL (nt_signal_get_type())
G_DECLARE_FINAL_TYPE(NtSignal, nt_signal, NT, SIGNAL, GObject)

/* Starts as a raw line, labelled with its address. */
NtSignal *nt_signal_new(NtHistoryPool *pool, guint8 node_id, NtAddress address,
                        NtSignalOrigin origin);

guint8 nt_signal_get_node_id(NtSignal *self);
NtAddress nt_signal_get_address(NtSignal *self);
/* Lives as long as the signal. */
NtHistory *nt_signal_get_history(NtSignal *self);

/* Plain text without the node, such as "Analog input 1". NULL goes back to the address. */
const char *nt_signal_get_label(NtSignal *self);
void nt_signal_set_label(NtSignal *self, const char *label);
/* The same untranslated, for files. It is the label until it is set, which comes after that. */
const char *nt_signal_get_plain_label(NtSignal *self);
void nt_signal_set_plain_label(NtSignal *self, const char *label);

const NtQuantity *nt_signal_get_quantity(NtSignal *self);
void nt_signal_set_quantity(NtSignal *self, const NtQuantity *quantity);

#define NT_CUSTOM_NAME_SIZE 128
#define NT_CUSTOM_UNIT_SIZE 32

/* The user's own way to show a signal: shown = the device's reading × scale + offset. */
typedef struct {
    char name[NT_CUSTOM_NAME_SIZE]; /* both safe to show; "" keeps the device's */
    char unit[NT_CUSTOM_UNIT_SIZE];
    double scale; /* finite, and not 0 */
    double offset;
} NtSignalCustom;

#define NT_SIGNAL_CUSTOM_NONE ((NtSignalCustom){.scale = 1})

gboolean nt_signal_custom_is_none(const NtSignalCustom *custom);
/* Whether it changes how a value reads, and not only the name. */
gboolean nt_signal_custom_converts(const NtSignalCustom *custom);
/* `is_real` says that raw values can have fractions, which rounding must then spare. */
NtQuantity nt_signal_custom_apply(const NtSignalCustom *custom, const NtQuantity *native,
                                  gboolean is_real);

/* The label and the quantity that the getters above give have this applied. */
const NtSignalCustom *nt_signal_get_custom(NtSignal *self);
void nt_signal_set_custom(NtSignal *self, const NtSignalCustom *custom);
/* FALSE at first. It takes effect with the next quantity or custom scale. */
void nt_signal_set_real(NtSignal *self, gboolean is_real);
/* As they were set. */
const char *nt_signal_get_native_label(NtSignal *self);
const NtQuantity *nt_signal_get_native_quantity(NtSignal *self);

NtSignalShape nt_signal_get_shape(NtSignal *self);
void nt_signal_set_shape(NtSignal *self, NtSignalShape shape);

NtSignalOrigin nt_signal_get_origin(NtSignal *self);
void nt_signal_set_origin(NtSignal *self, NtSignalOrigin origin);

/* Marks a signal that is decoded by a guess, such as a mapping taken from EDS defaults. */
gboolean nt_signal_get_assumed(NtSignal *self);
void nt_signal_set_assumed(NtSignal *self, gboolean assumed);

typedef struct {
    gint64 raw;
    const char *name;
} NtSignalValueName;

/* Copies the names, which replace the earlier ones. */
void nt_signal_set_value_names(NtSignal *self, const NtSignalValueName *names, guint n_names);
/* NULL for a value without a name. */
const char *nt_signal_get_value_name(NtSignal *self, double raw);

/* For people: the value's name, "On" or "Off" for a digital signal, or else "2.513 V". */
char *nt_signal_format_value(NtSignal *self, double raw);
