from zaehlwerk.selfservice.models.cache import CacheEntry

__all__ = ["CacheEntry"]
