/* Drives real widgets on an X server of the test's own, with real pointer and key events. */
#pragma once

#include "support/test.h"

#include <adwaita.h>

/* Starts Xvfb at 1280×720 (or $NODETUNE_SCREEN, as WIDTHxHEIGHT), then GTK and our styles. With
 * $NODETUNE_LANGUAGE set to a locale, such as de_DE, the window speaks that language, and a search
 * for a whole English text finds its translation. */
void nt_gui_start(void);

/* In the units of widgets, which are larger than pixels under $GDK_SCALE. */
void nt_gui_get_screen_size(int *width, int *height);

/* Shows a window at the size of the screen, with the keyboard focus. */
void nt_gui_present(GtkWindow *window);

/* Runs the main loop until the condition holds, and fails the test if it never does. */
#define nt_gui_wait_until(condition)                                              \
    for (gint64 give_up_ = nt_gui_give_up_time(); !(condition); nt_gui_iterate()) \
    ck_assert_msg(nt_gui_may_wait(give_up_), "never true: %s", #condition)

gint64 nt_gui_give_up_time(void);
gboolean nt_gui_may_wait(gint64 give_up_time);
void nt_gui_iterate(void);

/* Handles the input sent so far, and lets every window lay itself out and draw. */
void nt_gui_settle(void);

/* These search the visible widgets below `root`, or of all windows if it is NULL, and return NULL
 * where there is none. A label, entry or tooltip matches if it contains the text; one that equals
 * it is preferred. A name is a template's id or a widget's name. */
GtkWidget *nt_gui_find_text(gpointer root, const char *text);
GtkWidget *nt_gui_find_name(gpointer root, const char *name);
GtkWidget *nt_gui_find_type(gpointer root, GType type);

/* The same, but they wait for the widget to appear. */
GtkWidget *nt_gui_wait_text(gpointer root, const char *text);
GtkWidget *nt_gui_wait_name(gpointer root, const char *name);

/* Positions are in the widget's own coordinates. A click first scrolls the widget into view. */
void nt_gui_click(gpointer widget);
void nt_gui_click_text(gpointer root, const char *text);
void nt_gui_move_pointer(gpointer widget, double x, double y);
void nt_gui_press(void);
void nt_gui_release(void);
void nt_gui_drag(gpointer widget, double from_x, double from_y, double to_x, double to_y);
/* Positive steps turn the wheel down. */
void nt_gui_scroll(int steps);

/* Keys as xdotool names them, with spaces between: "ctrl+z Tab Return". */
void nt_gui_keys(const char *keys);
void nt_gui_type(const char *text);
/* Replaces an entry's text and presses Enter. */
void nt_gui_enter(gpointer entry, const char *text);
/* Selects the item with the text, in an AdwComboRow or in what is or holds a GtkDropDown. */
void nt_gui_choose(gpointer drop_down, const char *text);

void nt_gui_set_dark(gboolean dark);

/* Marks a state that is worth looking at: checks that its controls have accessible names, and saves
 * the screen as $NODETUNE_SCREENSHOTS/NAME.png, where that is set. */
void nt_gui_screenshot(const char *name);
