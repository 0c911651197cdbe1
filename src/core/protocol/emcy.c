#include "core/protocol/emcy.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define REGISTER_OFFSET 2
#define MAKER_OFFSET 3

#define EXACT 0xFFFF
#define GROUP 0xFF00
#define CLASS 0xF000

/* The first match counts, so the narrower entries come first. */
static const struct {
    guint16 code;
    guint16 mask;
    const char *phrase;
} codes[] = {
    {NT_EMCY_CODE_CAN_OVERRUN, EXACT, N_("CAN overrun, messages were lost")},
    {NT_EMCY_CODE_ERROR_PASSIVE, EXACT, N_("CAN controller is error-passive")},
    {NT_EMCY_CODE_ERROR_CONTROL, EXACT, N_("Life guarding or heartbeat error")},
    {NT_EMCY_CODE_BUS_OFF_RECOVERED, EXACT, N_("Recovered from bus-off")},
    {NT_EMCY_CODE_ID_COLLISION, EXACT, N_("CAN identifier collision")},
    {NT_EMCY_CODE_PDO_TOO_SHORT, EXACT, N_("PDO not processed because of its length")},
    {NT_EMCY_CODE_PDO_TOO_LONG, EXACT, N_("PDO longer than its mapping")},
    {0x8230, EXACT, N_("Multiplexed PDO names a missing object")},
    {NT_EMCY_CODE_SYNC_LENGTH, EXACT, N_("Unexpected length of SYNC")},
    {NT_EMCY_CODE_RPDO_TIMEOUT, EXACT, N_("RPDO timeout")},
    {0x0000, GROUP, N_("Error reset or no error")},
    {0x2100, GROUP, N_("Current fault on the input side")},
    {0x2200, GROUP, N_("Current fault inside the device")},
    {0x2300, GROUP, N_("Current fault on the output side")},
    {0x3100, GROUP, N_("Mains voltage fault")},
    {0x3200, GROUP, N_("Voltage fault inside the device")},
    {0x3300, GROUP, N_("Output voltage fault")},
    {0x4100, GROUP, N_("Ambient temperature fault")},
    {0x4200, GROUP, N_("Device temperature fault")},
    {0x6100, GROUP, N_("Internal software fault")},
    {0x6200, GROUP, N_("User software fault")},
    {0x6300, GROUP, N_("Data set fault")},
    {0x8100, GROUP, N_("Communication error")},
    {0x8200, GROUP, N_("Protocol error")},
    {0xFF00, GROUP, N_("Device-specific error")},
    {0x1000, CLASS, N_("Generic error")},
    {0x2000, CLASS, N_("Current fault")},
    {0x3000, CLASS, N_("Voltage fault")},
    {0x4000, CLASS, N_("Temperature fault")},
    {0x5000, CLASS, N_("Device hardware fault")},
    {0x6000, CLASS, N_("Device software fault")},
    {0x7000, CLASS, N_("Fault in an additional module")},
    {0x8000, CLASS, N_("Monitoring error")},
    {0x9000, CLASS, N_("External error")},
    {0xF000, CLASS, N_("Fault in an additional function")},
};

static const char *const register_bits[] = {
    NC_("error register", "Generic"),       NC_("error register", "Current"),
    NC_("error register", "Voltage"),       NC_("error register", "Temperature"),
    NC_("error register", "Communication"), NC_("error register", "Device profile"),
    NC_("error register", "Reserved bit"),  NC_("error register", "Manufacturer-specific"),
};

NtEmcy nt_emcy_decode(const NtFrame *frame)
{
    guint length = frame->flags & NT_FRAME_REMOTE ? 0 : MIN(frame->length, NT_FRAME_MAX_LENGTH);
    NtEmcy emcy = {.kind = NT_EMCY_NO_CODE};

    if (length < REGISTER_OFFSET)
        return emcy;

    emcy.code = frame->data[0] | frame->data[1] << 8;
    if (length >= MAKER_OFFSET) {
        emcy.has_register = TRUE;
        emcy.error_register = frame->data[REGISTER_OFFSET];
        emcy.n_maker = length - MAKER_OFFSET;
        memcpy(emcy.maker, frame->data + MAKER_OFFSET, emcy.n_maker);
    }

    if (emcy.code != NT_EMCY_CODE_RESET)
        emcy.kind = NT_EMCY_FAULT;
    else if (emcy.has_register && emcy.error_register == 0)
        emcy.kind = NT_EMCY_ALL_CLEARED;
    else
        emcy.kind = NT_EMCY_SOME_CLEARED;
    return emcy;
}

const char *nt_emcy_code_describe(guint16 code)
{
    for (gsize i = 0; i < G_N_ELEMENTS(codes); i++) {
        if ((code & codes[i].mask) == codes[i].code)
            return _(codes[i].phrase);
    }
    return _("Error outside the classes of CiA 301");
}

char *nt_error_register_describe(guint8 error_register)
{
    if (error_register == 0)
        return g_strdup(_("No error"));

    GString *list = g_string_new(NULL);
    for (guint bit = 0; bit < G_N_ELEMENTS(register_bits); bit++) {
        if (!(error_register & (1u << bit)))
            continue;
        if (list->len > 0)
            g_string_append(list, ", ");
        g_string_append(list, g_dpgettext2(GETTEXT_PACKAGE, "error register", register_bits[bit]));
    }
    return g_string_free(list, FALSE);
}
