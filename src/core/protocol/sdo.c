#include "core/protocol/sdo.h"

#include <glib/gi18n-lib.h>

#define CRC_POLYNOMIAL 0x1021

#define TRY_AGAIN N_("Check the wiring and that no other master uses this node, then try again.")
#define CHECK_EDS N_("Check that the EDS file is the one for this device and its firmware.")
#define CHECK_TYPE N_("Check the data type against the device’s manual.")
#define CHECK_RANGE N_("Check its range in the device’s manual; other settings may narrow it.")
#define RESET_DEVICE N_("Look at the device’s error history, or reset it and try again.")

typedef struct {
    guint32 code;
    const char *cause;
    const char *remedy;
} Explanation;

static const Explanation explanations[] = {
    {NT_SDO_ABORT_TOGGLE, N_("A segment was lost or repeated."), TRY_AGAIN},
    {NT_SDO_ABORT_TIMEOUT, N_("The other side did not go on in time."), TRY_AGAIN},
    {NT_SDO_ABORT_COMMAND, N_("The kind of transfer is unknown or was not expected."),
     N_("Try without block mode, and check that no other master uses this node.")},
    {NT_SDO_ABORT_BLOCK_SIZE, N_("The block size is not valid."), N_("Try without block mode.")},
    {NT_SDO_ABORT_SEQUENCE, N_("The segments of a block came out of order."), TRY_AGAIN},
    {NT_SDO_ABORT_CRC, N_("The checksum does not match the data."), TRY_AGAIN},
    {NT_SDO_ABORT_OUT_OF_MEMORY, N_("There is not enough memory for the data."),
     N_("Transfer less data at a time.")},
    {NT_SDO_ABORT_UNSUPPORTED_ACCESS, N_("The object does not allow this kind of access."),
     N_("Check the device’s manual: some objects change only while their function is off.")},
    {NT_SDO_ABORT_WRITE_ONLY, N_("The object is write-only."),
     N_("Check the device’s manual for an object that reports its value.")},
    {NT_SDO_ABORT_READ_ONLY, N_("The object is read-only."),
     N_("Check the device’s manual for the setting that decides its value.")},
    {NT_SDO_ABORT_NO_OBJECT, N_("The object does not exist."), CHECK_EDS},
    {NT_SDO_ABORT_NOT_MAPPABLE, N_("The object cannot be mapped to this PDO."),
     N_("Choose an object that is mappable in this direction, with its full length.")},
    {NT_SDO_ABORT_PDO_LENGTH, N_("The mapped objects do not fit into the PDO."),
     N_("Map fewer objects, with at most 64 bits in all.")},
    {NT_SDO_ABORT_INCOMPATIBLE, N_("The value conflicts with another setting."),
     N_("Change the settings that it depends on first.")},
    {NT_SDO_ABORT_INTERNAL, N_("The request conflicts with something inside the device."),
     RESET_DEVICE},
    {NT_SDO_ABORT_HARDWARE, N_("The device has a hardware fault."), RESET_DEVICE},
    {NT_SDO_ABORT_LENGTH, N_("The data does not have the object’s length."), CHECK_TYPE},
    {NT_SDO_ABORT_TOO_LONG, N_("The data is too long for the object."), CHECK_TYPE},
    {NT_SDO_ABORT_TOO_SHORT, N_("The data is too short for the object."), CHECK_TYPE},
    {NT_SDO_ABORT_NO_SUB_INDEX, N_("The sub-index does not exist."), CHECK_EDS},
    {NT_SDO_ABORT_INVALID_VALUE, N_("The value is not allowed."), CHECK_RANGE},
    {NT_SDO_ABORT_TOO_HIGH, N_("The value is too high."), CHECK_RANGE},
    {NT_SDO_ABORT_TOO_LOW, N_("The value is too low."), CHECK_RANGE},
    {NT_SDO_ABORT_MAX_BELOW_MIN, N_("The maximum would be less than the minimum."),
     N_("Move the other limit first.")},
    {NT_SDO_ABORT_NO_RESOURCE, N_("No SDO connection is free."),
     N_("Wait until other masters have finished, then try again.")},
    {NT_SDO_ABORT_GENERAL, N_("The transfer failed for a reason that was not given."),
     N_("Check the object and its value against the device’s manual.")},
    {NT_SDO_ABORT_CANNOT_STORE, N_("The device cannot take or store the data."),
     N_("Check the value, and that the device supports this command.")},
    {NT_SDO_ABORT_LOCAL_CONTROL, N_("The device is under local control."),
     N_("Switch it to control by the bus, then try again.")},
    {NT_SDO_ABORT_DEVICE_STATE, N_("The device does not allow this in its present state."),
     N_("Make the node pre-operational, then try again.")},
    {NT_SDO_ABORT_NO_DICTIONARY, N_("The device has no object dictionary."), RESET_DEVICE},
    {NT_SDO_ABORT_NO_DATA, N_("The object holds no data at present."),
     N_("Read it again once the device has something to report.")},
};

static const Explanation unknown = {
    .cause = N_("The reason given is not one of CiA 301."),
    .remedy = N_("Look up the abort code in the device’s manual."),
};

static const Explanation *explain(guint32 code)
{
    for (gsize i = 0; i < G_N_ELEMENTS(explanations); i++) {
        if (explanations[i].code == code)
            return &explanations[i];
    }
    return &unknown;
}

GQuark nt_sdo_abort_quark(void)
{
    return g_quark_from_static_string("nt-sdo-abort-quark");
}

const char *nt_sdo_abort_describe(guint32 code)
{
    return _(explain(code)->cause);
}

const char *nt_sdo_abort_remedy(guint32 code)
{
    return _(explain(code)->remedy);
}

GError *nt_sdo_abort_error_new(guint8 node_id, NtAddress address, gboolean is_write, guint32 code)
{
    g_autofree char *object = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));

    /* Translators: the last two %s are sentences that give the cause and the remedy. */
    return g_error_new(NT_SDO_ABORT, (int)code,
                       is_write ? _("Node %u refused to write %s (abort code %08Xh). %s %s")
                                : _("Node %u refused to read %s (abort code %08Xh). %s %s"),
                       node_id, object, code, nt_sdo_abort_describe(code),
                       nt_sdo_abort_remedy(code));
}

NtFrame nt_sdo_frame_new(guint32 id, guint8 first_byte, NtAddress address, guint32 number)
{
    guint16 index = NT_ADDRESS_INDEX(address);

    return (NtFrame){
        .id = id,
        .length = NT_FRAME_MAX_LENGTH,
        .data = {first_byte, index & 0xFF, index >> 8, NT_ADDRESS_SUB(address), number & 0xFF,
                 (number >> 8) & 0xFF, (number >> 16) & 0xFF, number >> 24},
    };
}

static guint32 get_little_endian(const NtFrame *frame, guint offset, guint size)
{
    guint32 number = 0;

    for (guint i = 0; i < size && offset + i < frame->length; i++)
        number |= (guint32)frame->data[offset + i] << (8 * i);
    return number;
}

NtAddress nt_sdo_frame_get_address(const NtFrame *frame)
{
    return NT_ADDRESS(get_little_endian(frame, 1, 2), get_little_endian(frame, 3, 1));
}

guint32 nt_sdo_frame_get_number(const NtFrame *frame)
{
    return get_little_endian(frame, NT_SDO_DATA_OFFSET, 4);
}

guint16 nt_sdo_crc(const guint8 *data, gsize size)
{
    guint16 crc = 0;

    for (gsize i = 0; i < size; i++) {
        crc ^= data[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc << 1) ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0);
    }
    return crc;
}
