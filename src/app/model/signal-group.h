#pragma once

#include <glib-object.h>

/* g_signal_group_new() for a type that may have no instance yet: GLib 2.74 looks signals up
 * without initialising the class that has them. */
static inline GSignalGroup *nt_signal_group_new(GType type)
{
    if (G_TYPE_IS_INTERFACE(type))
        g_type_default_interface_ref(type);
    else
        g_type_class_ref(type);
    return g_signal_group_new(type);
}
