"""Video, beside ffmpeg's denoisers."""
import math

import numpy
from PIL import Image

from measuring import cores, data, run, seconds, table, wavesift

WIDTH, HEIGHT, FRAMES, SIGMA = 1920, 1080, 300, 20
FRAME_BYTES = WIDTH * HEIGHT * 3 // 2

# Each filter's strengths to choose from, and the frames that it is timed on: nlmeans is slow and looks at one at a time.
PEERS = {
    "fftdnoiz": ([f"fftdnoiz=sigma={s}:prev=1:next=1" for s in (20, 40, 60, 80, 100)], 20),
    "nlmeans": ([f"nlmeans=s={s}" for s in (7, 10, 12, 14, 17, 21)], 20),
    "hqdn3d": ([f"hqdn3d={s}:{s}:{t}:{t}" for s in (35, 60, 90, 130) for t in (5, 15, 35)], FRAMES),
}


def generate(clean_file, noisy_file):
    """A slow pan over one photograph while a part of another crosses it, in 4:2:0."""
    back, front = (Image.open(data("dresden/query/" + name)).convert("YCbCr")
                   for name in ("Nikon_D70_0_19445.JPG", "Nikon_D70s_1_22750.JPG"))
    inset = front.resize((720, 480), Image.LANCZOS)
    noise = numpy.random.default_rng(0)
    with open(clean_file, "wb") as clean, open(noisy_file, "wb") as noisy:
        for file in (clean, noisy):
            file.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 Ip A1:1 C420jpeg\n".encode())
        for t in range(FRAMES):
            frame = back.resize((WIDTH, HEIGHT), Image.BILINEAR, box=(1.3 * t, 200 + 0.4 * t, 2400 + 1.3 * t, 1550 + 0.4 * t))
            frame.paste(inset, (50 + 3 * t, 400))
            luma, *chroma = frame.split()
            samples = numpy.concatenate([numpy.ravel(plane) for plane in [luma] + [plane.reduce(2) for plane in chroma]])
            clean.write(b"FRAME\n" + samples.tobytes())
            added = samples + SIGMA * noise.standard_normal(FRAME_BYTES, dtype=numpy.float32)
            noisy.write(b"FRAME\n" + added.round().clip(0, 255).astype(numpy.uint8).tobytes())


def frames_of(file, count):
    with open(file, "rb") as stream:
        stream.readline()
        for _ in range(count):
            stream.readline()
            yield numpy.frombuffer(stream.read(FRAME_BYTES), numpy.uint8).astype(numpy.float32)


def psnr(file, clean, count):
    errors = [float(numpy.mean((a - b) ** 2)) for a, b in zip(frames_of(file, count), frames_of(clean, count))]
    return 10 * math.log10(255 ** 2 * count / sum(errors))


def video(scratch):
    clean, noisy, filtered = scratch / "clean.y4m", scratch / "noisy.y4m", scratch / "filtered.y4m"
    generate(clean, noisy)

    def ffmpeg(setting, count):
        time = seconds(lambda: run("ffmpeg", "-y", "-filter_threads", 1, "-i", noisy, "-vf", setting, "-frames:v", count, filtered))
        return psnr(filtered, clean, count), time

    with cores(1):
        time = wavesift("video", noisy, "-o", scratch / "out", "--master", "local[1]", WAVESIFT_MEMORY="3g")
        ours = scratch / "out/denoised/noisy.y4m.y4m"
        rows = [["Wavesift, σ estimated, 3 GB heap", FRAMES, f"{FRAMES / time:.2f}", f"{psnr(ours, clean, FRAMES):.2f}", ""]]
        for name, (settings, count) in PEERS.items():
            best = max(settings, key=lambda setting: ffmpeg(setting, {"nlmeans": 1, "fftdnoiz": 3}.get(name, 20))[0])
            quality, time = ffmpeg(best, count)
            rows.append([f"`{best}`", count, f"{count / time:.2f}", f"{quality:.2f}", f"{psnr(ours, clean, count):.2f}"])
    table([f"1080p, σ = {SIGMA}, one core", "Frames", "Frames a second", "PSNR", "Wavesift on the same frames"], rows)
