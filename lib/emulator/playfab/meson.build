emulator_parts += {'playfab': files('install.cpp')}
