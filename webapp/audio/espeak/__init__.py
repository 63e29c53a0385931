"""Speaking any IPA through eSpeak NG 1.52.0, as the espeakng-loader wheel ships it."""
