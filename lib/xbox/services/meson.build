core_parts += {'xbox-services': files('context.cpp')}
