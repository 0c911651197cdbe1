/* One line of an NtRowList: something named, with up to two values side by side. */
#pragma once

#include "core/base/address.h"
#include "core/dictionary/value.h"

#include <gtk/gtk.h>

/* Buttons between the two values, in place of the sign that one becomes the other. They activate
 * "compare.take" with the row's address and whether the value goes to the left. */
typedef enum {
    NT_ARROWS_SHOWN = 1 << 0,
    NT_ARROW_LEFT = 1 << 1, /* can be pressed */
    NT_ARROW_RIGHT = 1 << 2,
} NtArrows;

/* Plain text. All but the title may be NULL. */
typedef struct {
    const char *lead; /* a number or such before the title */
    const char *icon_name;
    const char *title;
    const char *detail;
    const char *badge;
    const char *style; /* a style class for the icon and the badge */
    const char *before;
    const char *after;
    const char *tooltip;
    NtArrows arrows;
    NtAddress address;
} NtRow;

/* A tooltip with the object's index and its raw values, either of which may be NULL. */
char *nt_row_describe_raw(NtAddress address, const NtValue *before, const NtValue *after);

#define NT_TYPE_ROW_VIEW (nt_row_view_get_type())
G_DECLARE_FINAL_TYPE(NtRowView, nt_row_view, NT, ROW_VIEW, GtkBox)

void nt_row_view_show(NtRowView *self, const NtRow *row);
