from django.db import models


class CacheEntry(models.Model):
    """The table of Django's database cache, where all processes count failed attempts.

    As a model it is made by `migrate`, so there is no `createcachetable` to forget.
    """

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    class Meta:
        db_table = "cache"
        default_permissions = ()

    def __str__(self) -> str:
        return self.cache_key
