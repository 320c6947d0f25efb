"""A mail server on this machine that takes mail, refuses it or says nothing."""

from email import message_from_bytes, policy
from select import select
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread


class _Conversation(StreamRequestHandler):
    def handle(self):
        server = self.server
        server.connections += 1
        while server.silent_from == "greeting":
            if select([self.connection], [], [], 0.02)[0]:
                return
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"RCPT" and any(address.encode() in line for address in server.unknown):
                self.wfile.write(b"550 no such user\r\n")
            elif verb == b"DATA":
                self.wfile.write(b"354 go on\r\n")
                data = b"".join(iter(self.rfile.readline, b".\r\n"))
                if server.silent_from == "data":
                    self.rfile.read()
                    return
                server.mails.append(message_from_bytes(data, policy=policy.default))
                self.wfile.write(b"250 taken\r\n")
            else:
                self.wfile.write(b"221 bye\r\n" if verb == b"QUIT" else b"250 ok\r\n")


class SmtpServer(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Conversation)
        self.port = self.server_address[1]
        self.silent_from, self.unknown, self.mails, self.connections = None, [], [], 0
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *error):
        self.shutdown()
        super().__exit__(*error)

    def use_in(self, settings):
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = self.server_address

    @property
    def subjects(self):
        return [mail["Subject"] for mail in self.mails]
