== DC-SIS+
