#include "core/monitor/objects.h"

typedef struct {
    guint16 profile_number;
    guint16 first_index;
    guint16 last_index;
    NtDataType type;
} ProfileType;

/* The process data that are not unsigned. */
static const ProfileType profile_types[] = {
    /* Analog inputs and outputs. */
    {401, 0x6400, 0x6400, NT_INTEGER8},
    {401, 0x6401, 0x6401, NT_INTEGER16},
    {401, 0x6402, 0x6402, NT_INTEGER32},
    {401, 0x6403, 0x6403, NT_REAL32},
    {401, 0x6410, 0x6410, NT_INTEGER8},
    {401, 0x6411, 0x6411, NT_INTEGER16},
    {401, 0x6412, 0x6412, NT_INTEGER32},
    {401, 0x6413, 0x6413, NT_REAL32},
    /* Velocities, modes, positions, torques and currents. */
    {402, 0x6042, 0x6044, NT_INTEGER16},
    {402, 0x6060, 0x6061, NT_INTEGER8},
    {402, 0x6062, 0x6064, NT_INTEGER32},
    {402, 0x606B, 0x606C, NT_INTEGER32},
    {402, 0x6071, 0x6071, NT_INTEGER16},
    {402, 0x6074, 0x6074, NT_INTEGER16},
    {402, 0x6077, 0x6078, NT_INTEGER16},
    {402, 0x607A, 0x607A, NT_INTEGER32},
    {402, 0x60F4, 0x60F4, NT_INTEGER32},
    {402, 0x60FF, 0x60FF, NT_INTEGER32},
    /* Field and process values, whose first digit tells the type. */
    {404, 0x6100, 0x6100, NT_REAL32},
    {404, 0x6130, 0x6130, NT_REAL32},
    {404, 0x6140, 0x6140, NT_REAL32},
    {404, 0x6300, 0x6300, NT_REAL32},
    {404, 0x6330, 0x6330, NT_REAL32},
    {404, 0x7000, 0x7FFF, NT_INTEGER16},
    {404, 0x8000, 0x8FFF, NT_INTEGER24},
    {404, 0x9000, 0x9FFF, NT_INTEGER32},
};

static const NtDataType unsigned_types[] = {
    NT_UNSIGNED8,  NT_UNSIGNED16, NT_UNSIGNED24, NT_UNSIGNED32,
    NT_UNSIGNED40, NT_UNSIGNED48, NT_UNSIGNED56, NT_UNSIGNED64,
};

NtDataType nt_guess_data_type(guint16 profile_number, guint16 index, guint width)
{
    for (gsize i = 0; i < G_N_ELEMENTS(profile_types); i++) {
        const ProfileType *row = &profile_types[i];
        if (row->profile_number == profile_number && index >= row->first_index &&
            index <= row->last_index && 8 * nt_data_type_size(row->type) == width)
            return row->type;
    }
    if (width == 1)
        return NT_BOOLEAN;
    if (width == 0 || width > NT_PDO_MAX_BITS)
        return NT_OCTET_STRING;
    return unsigned_types[(width - 1) / 8];
}
