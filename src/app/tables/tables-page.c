#include "app/tables/tables-page.h"

struct _NtTablesPage {
    NtPage parent_instance;
};

G_DEFINE_FINAL_TYPE(NtTablesPage, nt_tables_page, NT_TYPE_PAGE)

static gboolean fits(NtSubject *subject)
{
    return FALSE;
}

static void nt_tables_page_class_init(NtTablesPageClass *klass)
{
    NT_PAGE_CLASS(klass)->fits = fits;
}

static void nt_tables_page_init(NtTablesPage *self)
{
}
