// The module's functions on circuits. ../circuits.py says what each does.
#pragma once
#include "binding.h"

namespace {

PyMethodDef circuit_functions[] = {{}};

}  // namespace
