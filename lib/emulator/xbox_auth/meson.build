emulator_parts += {'xbox-auth': files('install.cpp')}
