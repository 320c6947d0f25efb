def subclasses(base):
    return [each for direct in base.__subclasses__() for each in (direct, *subclasses(direct))]
