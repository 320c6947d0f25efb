from django.apps import AppConfig


class DocumentsConfig(AppConfig):
    name = "zaehlwerk.documents"
    verbose_name = "Post"
