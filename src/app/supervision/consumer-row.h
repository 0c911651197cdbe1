/* An entry of 1016h as the node that is watched, and the time that its heartbeat may take. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_CONSUMER_ROW (nt_consumer_row_get_type())
G_DECLARE_FINAL_TYPE(NtConsumerRow, nt_consumer_row, NT, CONSUMER_ROW, AdwBin)

/* The widget's name is the address, such as "1016:01". */
GtkWidget *nt_consumer_row_new(NtSubject *subject, NtAddress address);
void nt_consumer_row_refresh(NtConsumerRow *self);
