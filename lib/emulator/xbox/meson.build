emulator_parts += {'xbox': files('accounts.cpp', 'install.cpp', 'rate_limits.cpp', 'rta_hub.cpp')}
