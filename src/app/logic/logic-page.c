#include "app/logic/logic-page.h"

struct _NtLogicPage {
    NtPage parent_instance;
};

G_DEFINE_FINAL_TYPE(NtLogicPage, nt_logic_page, NT_TYPE_PAGE)

static gboolean fits(NtSubject *subject)
{
    return FALSE;
}

static void nt_logic_page_class_init(NtLogicPageClass *klass)
{
    NT_PAGE_CLASS(klass)->fits = fits;
}

static void nt_logic_page_init(NtLogicPage *self)
{
}
