/* The EDS of the rig's generic device, from a table that is easier to read. */
#include "sim/rig.h"

#define MAPPABLE "PDOMapping=1\n"

/* An object with a sub-index other than 0 is a record, and gets sub-index 0 if it lacks one. */
static const struct {
    NtAddress address;
    NtDataType type;
    const char *access;
    const char *value;
    const char *more;
} rows[] = {
    {0x100000, NT_UNSIGNED32, "ro", "0x000F0191", ""},
    {0x100100, NT_UNSIGNED8, "ro", "0", ""},
    {0x100300, NT_UNSIGNED8, "rw", "0", ""},
    {0x100301, NT_UNSIGNED32, "ro", "", ""},
    {0x100302, NT_UNSIGNED32, "ro", "", ""},
    {0x100500, NT_UNSIGNED32, "rw", "0x80", ""},
    {0x100600, NT_UNSIGNED32, "rw", "0", ""},
    {0x100800, NT_VISIBLE_STRING, "const", "Test device", ""},
    {0x100C00, NT_UNSIGNED16, "rw", "0", ""},
    {0x100D00, NT_UNSIGNED8, "rw", "0", ""},
    {0x101001, NT_UNSIGNED32, "rw", "", ""},
    {0x101002, NT_UNSIGNED32, "rw", "", ""},
    {0x101003, NT_UNSIGNED32, "rw", "", ""},
    {0x101101, NT_UNSIGNED32, "rw", "", ""},
    {0x101400, NT_UNSIGNED32, "rw", "$NODEID+0x80", ""},
    {0x101500, NT_UNSIGNED16, "rw", "0", ""},
    {0x101601, NT_UNSIGNED32, "rw", "0", ""},
    {0x101602, NT_UNSIGNED32, "rw", "0", ""},
    {0x101700, NT_UNSIGNED16, "rw", "0", ""},
    {0x101801, NT_UNSIGNED32, "ro", "", ""},
    {0x101804, NT_UNSIGNED32, "ro", "", ""},
    {0x101900, NT_UNSIGNED8, "rw", "0", ""},
    {0x102901, NT_UNSIGNED8, "rw", "0", ""},

    {0x140001, NT_UNSIGNED32, "rw", "$NODEID+0x200", ""},
    {0x140002, NT_UNSIGNED8, "rw", "255", ""},
    {0x140005, NT_UNSIGNED16, "rw", "0", ""},
    {0x160000, NT_UNSIGNED8, "rw", "1", ""},
    {0x160001, NT_UNSIGNED32, "rw", "0x20010010", ""},
    {0x160002, NT_UNSIGNED32, "rw", "0", ""},
    {0x160003, NT_UNSIGNED32, "rw", "0", ""},
    {0x180001, NT_UNSIGNED32, "rw", "$NODEID+0x180", ""},
    {0x180002, NT_UNSIGNED8, "rw", "255", ""},
    {0x180003, NT_UNSIGNED16, "rw", "0", ""},
    {0x180005, NT_UNSIGNED16, "rw", "0", ""},
    {0x180006, NT_UNSIGNED8, "rw", "0", ""},
    {0x1A0000, NT_UNSIGNED8, "rw", "1", ""},
    {0x1A0001, NT_UNSIGNED32, "rw", "0x20000010", ""},
    {0x1A0002, NT_UNSIGNED32, "rw", "0", ""},
    {0x1A0003, NT_UNSIGNED32, "rw", "0", ""},

    {0x200000, NT_UNSIGNED16, "rw", "0x1234", MAPPABLE},
    {0x200100, NT_INTEGER16, "rww", "0", MAPPABLE},
    {0x200200, NT_INTEGER16, "rw", "0", "LowLimit=-10\nHighLimit=10\n"},
    {0x200300, NT_BOOLEAN, "rw", "1", MAPPABLE},
    {0x200400, NT_UNSIGNED64, "rw", "0x0807060504030201", MAPPABLE},
    {0x200500, NT_DOMAIN, "rw", "", ""},
    {0x200600, NT_UNSIGNED8, "wo", "", MAPPABLE},
    {0x600100, NT_UNSIGNED8, "rw", "7", ""},
    {0x640100, NT_INTEGER16, "ro", "", MAPPABLE "LowLimit=1000\nHighLimit=2000\n"},
};

static void append_entry(GString *text, NtDataType type, const char *access, const char *value)
{
    g_string_append_printf(text,
                           "ParameterName=Entry\nDataType=%d\nAccessType=%s\nDefaultValue=%s\n",
                           type, access, value);
}

static void begin_record(GString *text, NtAddress first)
{
    guint16 index = NT_ADDRESS_INDEX(first);

    g_string_append_printf(text, "[%04X]\nParameterName=Record\nObjectType=9\n", index);
    if (NT_ADDRESS_SUB(first) != 0) {
        g_string_append_printf(text, "[%04Xsub0]\n", index);
        append_entry(text, NT_UNSIGNED8, "ro", "");
    }
}

const char *nt_sim_rig_write_generic_eds(void)
{
    g_autoptr(GString) text = g_string_new("[DeviceInfo]\nVendorNumber=0x1234\nGranularity=1\n"
                                           "[DummyUsage]\nDummy0005=1\n");

    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        guint16 index = NT_ADDRESS_INDEX(rows[i].address);
        guint8 sub = NT_ADDRESS_SUB(rows[i].address);
        gboolean is_first = i == 0 || NT_ADDRESS_INDEX(rows[i - 1].address) != index;
        gboolean is_last =
            i + 1 == G_N_ELEMENTS(rows) || NT_ADDRESS_INDEX(rows[i + 1].address) != index;

        if (sub == 0 && is_last) {
            g_string_append_printf(text, "[%04X]\n", index);
        } else {
            if (is_first)
                begin_record(text, rows[i].address);
            g_string_append_printf(text, "[%04Xsub%X]\n", index, sub);
        }
        append_entry(text, rows[i].type, rows[i].access, rows[i].value);
        g_string_append(text, rows[i].more);
    }
    return nt_test_write_file("generic.eds", text->str);
}
