#include "app/inputs/inputs-page.h"

struct _NtInputsPage {
    NtPage parent_instance;
};

G_DEFINE_FINAL_TYPE(NtInputsPage, nt_inputs_page, NT_TYPE_PAGE)

static gboolean fits(NtSubject *subject)
{
    return FALSE;
}

static void nt_inputs_page_class_init(NtInputsPageClass *klass)
{
    NT_PAGE_CLASS(klass)->fits = fits;
}

static void nt_inputs_page_init(NtInputsPage *self)
{
}
