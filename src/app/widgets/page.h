/* The base of every page that shows a subject. It follows the subject, and calls the page only
 * while that is on screen.
 */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_PAGE (nt_page_get_type())
G_DECLARE_DERIVABLE_TYPE(NtPage, nt_page, NT, PAGE, AdwBin)

/* Every function may be NULL. */
struct _NtPageClass {
    AdwBinClass parent_class;

    /* The page is bound only once the subject has a configuration. */
    gboolean needs_config;

    /* Whether the subject has what this page edits. It goes by the datasheet. */
    gboolean (*fits)(NtSubject *subject);
    /* There is a new subject, datasheet or configuration. `refresh` follows. */
    void (*bind)(NtPage *self, NtSubject *subject);
    /* Undoes `bind`: before the next one, and before disposal. The subject may already have its
     * next configuration, and the old one is still alive. */
    void (*unbind)(NtPage *self);
    /* Settings, or the subject's status, have changed. At most once a frame. */
    void (*refresh)(NtPage *self);
    /* Ten times a second, for live values. */
    void (*tick)(NtPage *self);
    /* Brings one of the page's items into view, such as a table by its position. */
    void (*reveal)(NtPage *self, guint item);
};

void nt_page_set_subject(NtPage *self, NtSubject *subject);
gboolean nt_page_fits(NtPage *self, NtSubject *subject);
gboolean nt_page_needs_config(NtPage *self);
void nt_page_reveal(NtPage *self, guint item);

/* For the page itself: what it is bound to, or NULL. */
NtSubject *nt_page_get_subject(gpointer page);
NtConfig *nt_page_get_config(gpointer page);
void nt_page_queue_refresh(gpointer page);
/* Has the trend follow a block while the page stays on screen. Call it from `refresh`. */
void nt_page_focus_block(gpointer page, NtSource block);
