#include "app/model/subject-custom.h"

static const char *name_datasheet(NtSubject *self)
{
    return nt_datasheet_get_name(nt_subject_get_datasheet(self));
}

NtSignalCustom nt_subject_get_custom(NtSubject *self, NtAddress address)
{
    NtWorkspace *workspace = nt_subject_get_workspace(self);

    if (workspace == NULL)
        return NT_SIGNAL_CUSTOM_NONE;
    return nt_workspace_get_custom(workspace, name_datasheet(self), nt_subject_get_node_id(self),
                                   address);
}

void nt_subject_set_custom(NtSubject *self, NtAddress address, const NtSignalCustom *custom)
{
    NtNode *node = nt_subject_get_node(self);
    NtSignal *signal = node != NULL ? nt_node_find_signal(node, address) : NULL;

    g_return_if_fail(nt_subject_get_workspace(self) != NULL);

    nt_workspace_set_custom(nt_subject_get_workspace(self), name_datasheet(self),
                            nt_subject_get_node_id(self), address, custom);
    if (signal != NULL)
        nt_signal_set_custom(signal, custom);
    g_signal_emit_by_name(self, "changed");
}

void nt_meaning_apply_custom(NtMeaning *meaning, const NtSignalCustom *custom)
{
    meaning->quantity = nt_signal_custom_apply(custom, &meaning->quantity,
                                               nt_data_type_kind(meaning->type) == NT_KIND_REAL);
}
