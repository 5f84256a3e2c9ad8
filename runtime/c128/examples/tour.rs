//! Shows text, INPUT, both bitmaps, a sprite and 80 columns, on the display that `BASICC_DISPLAY` chooses.

use basicc_c128::{C128, Circle, Model, Position, Rectangle, SpriteSettings};
use basicc_host::{Host, Settings};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let settings = Settings::from_environment()?;
    let host = &mut Host::new(settings.clock);
    let mut machine = C128::open(Model::C128, "Tour", &settings, host)?;
    let characters: Vec<u8> = (35..128).chain(160..192).collect();
    machine.print(host, &characters);
    machine.print(host, b"\r\r\x12\x9E YOUR NAME \x92\x05? ");
    let name = machine.input_line(host)?;

    for (mode, x) in [(2, 160), (4, 80)] {
        machine.graphic(mode, Some(1), None)?;
        machine.print(host, b"PRESS A KEY");
        machine.char(host, None, (2, 1), &name, None)?;
        let centre = Some(Position::at(x, 80));
        machine.circle(None, Circle { centre, x_radius: Some(x / 3), ..Circle::default() })?;
        machine.paint(Some(mode - 1), centre, Some(1))?;
        let corners = Rectangle { first: Position::at(10, 60), second: Some(Position::at(33, 80)) };
        machine.draw_box(None, corners, Some(30), None)?;
        let shape = machine.sshape(corners)?;
        machine.set_sprite_shape(1, &shape)?;
        machine.sprite(host, 1, SpriteSettings { on: Some(1), colour: Some(8), ..SpriteSettings::default() })?;
        machine.movspr(host, 1, Position::at(250, 100))?;
        machine.movspr_motion(host, 1, 100, 1)?;
        while machine.get(host)?.is_none() {}
        machine.sprite(host, 1, SpriteSettings { on: Some(0), ..SpriteSettings::default() })?;
        machine.graphic(0, None, None)?;
    }

    machine.graphic(5, Some(1), None)?;
    machine.print(host, &[b"\x0E\x02\xC7OODBYE\x82 ", &name[..], b"\r\x9E", &characters].concat());
    Ok(machine.finish(host)?)
}
