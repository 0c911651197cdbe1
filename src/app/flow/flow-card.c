#include "app/flow/flow-card.h"

struct _NtFlowCard {
    NtPage parent_instance;
};

G_DEFINE_FINAL_TYPE(NtFlowCard, nt_flow_card, NT_TYPE_PAGE)

static gboolean fits(NtSubject *subject)
{
    return FALSE;
}

static void nt_flow_card_class_init(NtFlowCardClass *klass)
{
    NT_PAGE_CLASS(klass)->fits = fits;
}

static void nt_flow_card_init(NtFlowCard *self)
{
}
