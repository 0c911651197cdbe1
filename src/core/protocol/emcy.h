/* Emergency messages, and the error codes and error register of CiA 301 in words. */
#pragma once

#include "core/can/frame.h"

#define NT_EMCY_MAKER_SIZE 5

/* The bits of object 1001h. */
typedef enum {
    NT_ERROR_REGISTER_GENERIC = 1 << 0,
    NT_ERROR_REGISTER_CURRENT = 1 << 1,
    NT_ERROR_REGISTER_VOLTAGE = 1 << 2,
    NT_ERROR_REGISTER_TEMPERATURE = 1 << 3,
    NT_ERROR_REGISTER_COMMUNICATION = 1 << 4,
    NT_ERROR_REGISTER_PROFILE = 1 << 5,
    NT_ERROR_REGISTER_RESERVED = 1 << 6,
    NT_ERROR_REGISTER_MAKER = 1 << 7,
} NtErrorRegister;

/* The codes that communication itself raises. */
typedef enum {
    NT_EMCY_CODE_RESET = 0x0000,
    NT_EMCY_CODE_CAN_OVERRUN = 0x8110,
    NT_EMCY_CODE_ERROR_PASSIVE = 0x8120,
    NT_EMCY_CODE_ERROR_CONTROL = 0x8130,
    NT_EMCY_CODE_BUS_OFF_RECOVERED = 0x8140,
    NT_EMCY_CODE_ID_COLLISION = 0x8150,
    NT_EMCY_CODE_PDO_TOO_SHORT = 0x8210,
    NT_EMCY_CODE_PDO_TOO_LONG = 0x8220,
    NT_EMCY_CODE_SYNC_LENGTH = 0x8240,
    NT_EMCY_CODE_RPDO_TIMEOUT = 0x8250,
} NtEmcyCode;

typedef enum {
    NT_EMCY_FAULT,
    NT_EMCY_ALL_CLEARED,  /* code 0000h with error register 0 */
    NT_EMCY_SOME_CLEARED, /* code 0000h otherwise: 1003h may tell which faults remain */
    NT_EMCY_NO_CODE,      /* fewer than two bytes */
} NtEmcyKind;

/* What a short frame lacks is 0 here. */
typedef struct {
    NtEmcyKind kind;
    guint16 code;
    gboolean has_register;
    guint8 error_register;
    guint8 n_maker;
    guint8 maker[NT_EMCY_MAKER_SIZE]; /* bytes 3 to 7 */
} NtEmcy;

/* Reads what is there, whatever the identifier. */
NtEmcy nt_emcy_decode(const NtFrame *frame);

/* A translated phrase for the code, or for the narrowest class that holds it. Never NULL. */
const char *nt_emcy_code_describe(guint16 code);

/* The set bits as a translated list, such as "Generic, Voltage", or "No error". */
char *nt_error_register_describe(guint8 error_register);
