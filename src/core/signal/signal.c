#include "core/signal/signal.h"

#include <glib/gi18n-lib.h>

#define MAX_CUSTOM_DECIMALS 9

struct _NtSignal {
    GObject parent_instance;
    guint8 node_id;
    NtAddress address;
    NtHistory *history;
    char *label;
    char *plain_label; /* or NULL */
    NtQuantity quantity;
    gboolean is_real;
    NtSignalCustom custom;
    NtQuantity shown; /* the quantity with the custom scale */
    NtSignalShape shape;
    NtSignalOrigin origin;
    gboolean assumed;
    GArray *value_names; /* of NtSignalValueName, which own their names */
};

G_DEFINE_FINAL_TYPE(NtSignal, nt_signal, G_TYPE_OBJECT)

enum {
    PROP_LABEL = 1,
    PROP_QUANTITY,
    PROP_SHAPE,
    PROP_ORIGIN,
    PROP_VALUE_NAMES,
    PROP_ASSUMED,
    N_PROPS,
};

static GParamSpec *properties[N_PROPS];

static void nt_signal_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
    NtSignal *self = NT_SIGNAL(object);
    switch (id) {
    case PROP_LABEL:
        g_value_set_string(value, nt_signal_get_label(self));
        break;
    case PROP_QUANTITY:
        g_value_set_pointer(value, &self->shown);
        break;
    case PROP_SHAPE:
        g_value_set_uint(value, self->shape);
        break;
    case PROP_ORIGIN:
        g_value_set_uint(value, self->origin);
        break;
    case PROP_VALUE_NAMES:
        g_value_set_pointer(value, self->value_names);
        break;
    case PROP_ASSUMED:
        g_value_set_boolean(value, self->assumed);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, pspec);
    }
}

static void nt_signal_finalize(GObject *object)
{
    NtSignal *self = NT_SIGNAL(object);
    nt_history_free(self->history);
    g_free(self->label);
    g_free(self->plain_label);
    g_array_unref(self->value_names);
    G_OBJECT_CLASS(nt_signal_parent_class)->finalize(object);
}

static void nt_signal_class_init(NtSignalClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->get_property = nt_signal_get_property;
    object_class->finalize = nt_signal_finalize;

    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
    properties[PROP_LABEL] = g_param_spec_string("label", NULL, NULL, NULL, flags);
    properties[PROP_QUANTITY] = g_param_spec_pointer("quantity", NULL, NULL, flags);
    properties[PROP_SHAPE] =
        g_param_spec_uint("shape", NULL, NULL, 0, NT_SIGNAL_SHAPE_DIGITAL, 0, flags);
    properties[PROP_ORIGIN] =
        g_param_spec_uint("origin", NULL, NULL, 0, NT_SIGNAL_ORIGIN_PREVIEW, 0, flags);
    properties[PROP_VALUE_NAMES] = g_param_spec_pointer("value-names", NULL, NULL, flags);
    properties[PROP_ASSUMED] = g_param_spec_boolean("assumed", NULL, NULL, FALSE, flags);
    g_object_class_install_properties(object_class, N_PROPS, properties);
}

static void clear_value_name(gpointer data)
{
    const NtSignalValueName *entry = data;
    g_free((char *)entry->name);
}

static GArray *copy_value_names(const NtSignalValueName *names, guint n_names)
{
    GArray *copy = g_array_sized_new(FALSE, FALSE, sizeof(NtSignalValueName), n_names);
    g_array_set_clear_func(copy, clear_value_name);
    for (guint i = 0; i < n_names; i++) {
        NtSignalValueName entry = {names[i].raw, g_strdup(names[i].name)};
        g_array_append_val(copy, entry);
    }
    return copy;
}

static void nt_signal_init(NtSignal *self)
{
    self->quantity = NT_QUANTITY_RAW;
    self->custom = NT_SIGNAL_CUSTOM_NONE;
    self->shown = self->quantity;
    self->value_names = copy_value_names(NULL, 0);
}

NtSignal *nt_signal_new(NtHistoryPool *pool, guint8 node_id, NtAddress address,
                        NtSignalOrigin origin)
{
    NtSignal *self = g_object_new(NT_TYPE_SIGNAL, NULL);
    self->node_id = node_id;
    self->address = address;
    self->origin = origin;
    self->history = nt_history_new(pool);
    nt_signal_set_label(self, NULL);
    return self;
}

guint8 nt_signal_get_node_id(NtSignal *self)
{
    return self->node_id;
}

NtAddress nt_signal_get_address(NtSignal *self)
{
    return self->address;
}

NtHistory *nt_signal_get_history(NtSignal *self)
{
    return self->history;
}

const char *nt_signal_get_label(NtSignal *self)
{
    return *self->custom.name != '\0' ? self->custom.name : self->label;
}

void nt_signal_set_label(NtSignal *self, const char *label)
{
    g_autofree char *text =
        label != NULL && *label != '\0'
            ? g_utf8_make_valid(label, -1)
            : g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(self->address));
    if (g_strcmp0(text, self->label) == 0)
        return;
    g_free(self->label);
    self->label = g_steal_pointer(&text);
    g_clear_pointer(&self->plain_label, g_free);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_LABEL]);
}

const char *nt_signal_get_plain_label(NtSignal *self)
{
    if (*self->custom.name != '\0' || self->plain_label == NULL)
        return nt_signal_get_label(self);
    return self->plain_label;
}

void nt_signal_set_plain_label(NtSignal *self, const char *label)
{
    g_free(self->plain_label);
    self->plain_label = *label != '\0' ? g_utf8_make_valid(label, -1) : NULL;
}

const NtQuantity *nt_signal_get_quantity(NtSignal *self)
{
    return &self->shown;
}

void nt_signal_set_quantity(NtSignal *self, const NtQuantity *quantity)
{
    const NtQuantity *old = &self->quantity;
    if (old->factor == quantity->factor && old->offset == quantity->offset &&
        old->decimals == quantity->decimals && g_str_equal(old->unit, quantity->unit) &&
        old->assumed == quantity->assumed)
        return;
    self->quantity = *quantity;
    self->shown = nt_signal_custom_apply(&self->custom, quantity, self->is_real);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_QUANTITY]);
}

gboolean nt_signal_custom_converts(const NtSignalCustom *custom)
{
    return custom->scale != 1 || custom->offset != 0 || *custom->unit != '\0';
}

gboolean nt_signal_custom_is_none(const NtSignalCustom *custom)
{
    return *custom->name == '\0' && !nt_signal_custom_converts(custom);
}

/* The fewest decimals that tell apart two values which are `step` apart. */
static int count_decimals(double step)
{
    double decimals = step != 0 ? ceil(-log10(fabs(step)) - 1e-9) : 0;
    return (int)CLAMP(decimals, 0, MAX_CUSTOM_DECIMALS);
}

NtQuantity nt_signal_custom_apply(const NtSignalCustom *custom, const NtQuantity *native,
                                  gboolean is_real)
{
    NtQuantity quantity = *native;

    if (!nt_signal_custom_converts(custom))
        return quantity;
    quantity.factor = native->factor * custom->scale;
    quantity.offset = native->offset * custom->scale + custom->offset;
    if (native->decimals >= 0 || !is_real) {
        double step = native->decimals >= 0 ? pow(10, -native->decimals) : native->factor;
        quantity.decimals =
            MAX(count_decimals(step * custom->scale), count_decimals(fmod(custom->offset, 1)));
    }
    if (*custom->unit != '\0') {
        quantity.unit = g_intern_string(custom->unit);
        quantity.assumed = FALSE;
    }
    return quantity;
}

const NtSignalCustom *nt_signal_get_custom(NtSignal *self)
{
    return &self->custom;
}

void nt_signal_set_custom(NtSignal *self, const NtSignalCustom *custom)
{
    const NtSignalCustom *old = &self->custom;
    if (old->scale == custom->scale && old->offset == custom->offset &&
        g_str_equal(old->name, custom->name) && g_str_equal(old->unit, custom->unit))
        return;
    self->custom = *custom;
    self->shown = nt_signal_custom_apply(custom, &self->quantity, self->is_real);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_LABEL]);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_QUANTITY]);
}

void nt_signal_set_real(NtSignal *self, gboolean is_real)
{
    self->is_real = is_real;
}

const char *nt_signal_get_native_label(NtSignal *self)
{
    return self->label;
}

const NtQuantity *nt_signal_get_native_quantity(NtSignal *self)
{
    return &self->quantity;
}

NtSignalShape nt_signal_get_shape(NtSignal *self)
{
    return self->shape;
}

void nt_signal_set_shape(NtSignal *self, NtSignalShape shape)
{
    if (self->shape == shape)
        return;
    self->shape = shape;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_SHAPE]);
}

NtSignalOrigin nt_signal_get_origin(NtSignal *self)
{
    return self->origin;
}

void nt_signal_set_origin(NtSignal *self, NtSignalOrigin origin)
{
    if (self->origin == origin)
        return;
    self->origin = origin;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_ORIGIN]);
}

gboolean nt_signal_get_assumed(NtSignal *self)
{
    return self->assumed;
}

void nt_signal_set_assumed(NtSignal *self, gboolean assumed)
{
    if (self->assumed == !!assumed)
        return;
    self->assumed = !!assumed;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_ASSUMED]);
}

static gboolean has_value_names(NtSignal *self, const NtSignalValueName *names, guint n_names)
{
    if (self->value_names->len != n_names)
        return FALSE;
    for (guint i = 0; i < n_names; i++) {
        const NtSignalValueName *entry = &g_array_index(self->value_names, NtSignalValueName, i);
        if (entry->raw != names[i].raw || g_strcmp0(entry->name, names[i].name) != 0)
            return FALSE;
    }
    return TRUE;
}

void nt_signal_set_value_names(NtSignal *self, const NtSignalValueName *names, guint n_names)
{
    if (has_value_names(self, names, n_names))
        return;
    g_array_unref(self->value_names);
    self->value_names = copy_value_names(names, n_names);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_VALUE_NAMES]);
}

const char *nt_signal_get_value_name(NtSignal *self, double raw)
{
    for (guint i = 0; i < self->value_names->len; i++) {
        const NtSignalValueName *entry = &g_array_index(self->value_names, NtSignalValueName, i);
        if ((double)entry->raw == raw)
            return entry->name;
    }
    return NULL;
}

char *nt_signal_format_value(NtSignal *self, double raw)
{
    if (nt_signal_custom_converts(&self->custom))
        return nt_quantity_format(&self->shown, raw);

    const char *name = nt_signal_get_value_name(self, raw);
    if (name != NULL)
        return g_strdup(name);
    if (self->shape == NT_SIGNAL_SHAPE_DIGITAL)
        return g_strdup(raw != 0 ? _("On") : _("Off"));
    return nt_quantity_format(&self->quantity, raw);
}
