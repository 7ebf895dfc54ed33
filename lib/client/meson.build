core_parts += {'client': files('client.cpp')}
