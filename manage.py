#!/usr/bin/env python
from zaehlwerk.__main__ import main

if __name__ == "__main__":
    main()
