// Times msdfgen on the work of the msdf-latin figure: msdfgen FONT
// Build: c++ -O2 msdfgen.cpp -I$PREFIX/include -L$PREFIX/lib -lmsdfgen-core -lmsdfgen-ext
#include <msdfgen-ext.h>
#include <msdfgen.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <vector>

int main(int argc, char **argv) {
    using namespace msdfgen;
    FontHandle *font = argc == 2 ? loadFont(initializeFreetype(), argv[1]) : nullptr;
    if (!font) return std::fputs("usage: msdfgen FONT\n", stderr), 2;
    const double size = 32, range = 4, margin = (range + 1) / 2 / size;
    std::vector<double> microseconds;
    for (int round = 0; round < 11; round++) {
        std::clock_t start = std::clock();
        for (unicode_t character = '!'; character <= '~'; character++) {
            Shape shape;
            loadGlyph(shape, font, character, FONT_SCALING_EM_NORMALIZED);
            shape.normalize();
            edgeColoringSimple(shape, 3.0);
            Shape::Bounds box = shape.getBounds();
            auto texels = [&](double ems) { return int(std::ceil(ems * size + range)) + 1; };
            Bitmap<float, 3> bitmap(texels(box.r - box.l), texels(box.t - box.b));
            Projection projection(size, Vector2(margin - box.l, margin - box.b));
            generateMSDF(bitmap, shape, SDFTransformation(projection, Range(range / size)));
        }
        microseconds.push_back(1e6 * double(std::clock() - start) / CLOCKS_PER_SEC / 94);
    }
    std::sort(microseconds.begin(), microseconds.end());
    std::printf("%.0f us a glyph\n", microseconds[5]);
}
